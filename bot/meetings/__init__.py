"""The life of a meeting: from a draft to its announce, and each judging after that."""
