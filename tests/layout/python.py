"""Prints each UTF-8 file of the standard library that Python accepts: its path, a tab, and its layout tokens.

A token is N, I or D, and then the line on which the last token with text ends.
"""

import ast
import io
import sysconfig
import tokenize
import warnings
from pathlib import Path

LETTERS: dict[int, str] = {tokenize.NEWLINE: "N", tokenize.INDENT: "I", tokenize.DEDENT: "D"}
IGNORED: set[int] = {tokenize.COMMENT, tokenize.NL, tokenize.ENCODING, tokenize.ENDMARKER}


def layout(source: bytes) -> str:
    line: int = 0
    found: list[str] = []
    for token in tokenize.tokenize(io.BytesIO(source).readline):
        if token.type in LETTERS:
            found.append(f"{LETTERS[token.type]}{line}")
        elif token.type not in IGNORED:
            line = token.end[0]
    return " ".join(found)


warnings.simplefilter("ignore")
for path in sorted(Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    if "site-packages" in path.parts:
        continue
    source: bytes = path.read_bytes()
    try:
        source.decode("utf-8")
        ast.parse(source)
    except (SyntaxError, ValueError):
        continue
    print(path, layout(source), sep="\t")
