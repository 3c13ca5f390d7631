"""The page on which a guest answers, under /guest/."""
