"""The names that a checkout offers, one module to a line.

Run this in each release: python -m tests.released.offered > tests/released/COMMIT.txt
"""

import ast
from pathlib import Path

PACKAGES = ("bot", "core", "storage")


def names_in(body, prefix=""):
    """A function is listed with its parameters, and a dataclass with its fields."""
    for node in body:
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
            given = [each.arg for each in (*node.args.posonlyargs, *node.args.args)]
            given = [name for name in given if name not in ("self", "cls")]
            decorators = map(ast.unparse, node.decorator_list)
            is_property = any("property" in each or ".setter" in each for each in decorators)
            yield prefix + node.name + ("" if is_property else f"({','.join(given)})")
        elif isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
            fields = fields_of(node, body)
            is_dataclass = any("dataclass" in ast.unparse(each) for each in node.decorator_list)
            yield prefix + node.name + (f"({','.join(fields)})" if is_dataclass else "")
            yield from names_in(node.body, f"{node.name}.")
        elif isinstance(node, ast.Assign) or (isinstance(node, ast.AnnAssign) and not prefix):
            targets = getattr(node, "targets", None) or [node.target]
            named = (each.id for t in targets for each in ast.walk(t) if isinstance(each, ast.Name))
            yield from (prefix + name for name in named if name[0] != "_" and name != "log")


def fields_of(node, neighbours):
    """A dataclass takes the fields of its bases first."""
    names = [ast.unparse(base) for base in node.bases]
    bases = [each for each in neighbours if isinstance(each, ast.ClassDef) and each.name in names]
    inherited = [name for base in bases for name in fields_of(base, neighbours)]
    return inherited + [each.target.id for each in node.body if isinstance(each, ast.AnnAssign)]


def main():
    for path in sorted(path for package in PACKAGES for path in Path(package).rglob("*.py")):
        module = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
        if names := dict.fromkeys(names_in(ast.parse(path.read_text("utf-8")).body)):
            print(module, *names)


if __name__ == "__main__":
    main()
