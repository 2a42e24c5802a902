"""Reads records of a name, a source and what was printed for it, and says where `ast.parse` disagrees.

Each field is its length in bytes on a line, and then its text. The print is `!` for a source that was refused, and `?`
for one that was accepted but not printed.
"""

import ast
import sys
import warnings


def field() -> str:
    return sys.stdin.buffer.read(int(sys.stdin.buffer.readline() or 0)).decode()


def tree(source: str) -> ast.Module | None:
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError):
        return None


warnings.simplefilter("ignore")
sys.setrecursionlimit(10_000)
assert sys.version_info[:2] == (3, 11), "the example follows Python 3.11"
while name := field():
    expected: ast.Module | None = tree(field())
    printed: str = field()
    if (expected is None) != (printed == "!"):
        print("wrongly", "refused" if expected else "accepted", ascii(name))
    elif expected and printed != "?":
        found: ast.Module | None = tree(printed)
        if found is None or ast.dump(found) != ast.dump(expected):
            print("misprinted", ascii(name))
