"""Converts the notations of LaTeX, spreadsheets, programs and books to one plain form, before anything is parsed."""

import re
import unicodedata
from typing import NamedTuple

from psocore.support import lazy
from psocore.support.errors import InputError

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega"
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξρστφχψω", strict=True))
_SYMBOLS = {
    "**": "^", ".^": "^", ".*": "*", "./": "/", "&&": " and ", "&": " and ", ":=": "=", "≔": "=", "==": "=",
    "<=": "≤", "=<": "≤", "⩽": "≤", "≦": "≤", ">=": "≥", "=>": "≥", "⩾": "≥", "≧": "≥", "!=": "≠", "~=": "≠", "<>": "≠",
    "−": "-", "–": "-", "—": "-", "‐": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "∙": "*", "÷": "/", "∕": "/",
    "⁄": "/", "ˆ": "^", "∣": "|", "⌊": " floor(", "⌋": ")", "⌈": " ceil(", "⌉": ")",
    "∞": " inf ", "...": "…", "⋯": "…", "∈": " in ", "∀": " for ", "ℝ": "R", "ℤ": "Z", "ℕ": "N", "•": " ",
    "½": "(1/2)", "⅓": "(1/3)", "¼": "(1/4)", "¾": "(3/4)", "\u2061": " ", "\u2062": " ", "\u200b": "", "\ufeff": "",
}  # fmt: skip
_SYMBOL = lazy.pattern("|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True))))
_COMMANDS = GREEK | {
    "le": "≤", "leq": "≤", "leqslant": "≤", "leqq": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "geqq": "≥",
    "lt": "<", "gt": ">", "ne": "≠", "neq": "≠", "in": "∈", "forall": "∀", "infty": "∞", "pi": "π", "varepsilon": "ε",
    "cdot": "*", "times": "*", "ast": "*", "div": "/", "ldots": "…", "dots": "…", "cdots": "…",
    "lvert": "|", "rvert": "|", "vert": "|", "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "varphi": "φ",
    "land": "&", "wedge": "&", "sum": "∑", "prod": "∏",
}  # fmt: skip
_LAYOUT = lazy.pattern(
    r"\\begin\{array\}\{[^{}]*\}|\\(?:begin|end|label|tag|hspace)\*?\{[^{}]*\}|\\(?:left|right)\.|\\[][(),;:! ]|[$&~]"
    r"|\\(?:left|right|[Bb]igg?[lr]?|q?quad|displaystyle|limits|nonumber)(?![A-Za-z])"
)
_TYPEFACES = "text textrm textbf textit mbox mathrm mathit mathbf mathbb mathcal boldsymbol bm vec operatorname"
_WITH_ARGUMENTS: dict[str, tuple[int, str]] = {
    **dict.fromkeys(_TYPEFACES.split(), (1, " {0}")),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), (2, "(({0})/({1}))")),
    "sqrt": (1, " sqrt({0})"),
    "underset": (2, " {1} "),
}
_COMMAND = lazy.pattern(r"\\([A-Za-z]+)\*?(?:(?<=sqrt)\[([^][]*)\])?")
_ONE_PIECE = lazy.pattern(r"\\[A-Za-z]+|\S")


class Plain(NamedTuple):
    text: str
    notes: tuple[str, ...]  # They say where the original program would read the text differently.


def plain(text: str) -> Plain:
    """Returns the text in the plain form. Line breaks are kept, and each comparison becomes one of <, ≤, =, ≥ and >."""
    text = re.sub(r"[\U0001d400-\U0001d7ff\uff01-\uff5eℎ]", lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = re.sub(r"#.*", "", "\n".join(text.splitlines()))
    notes: list[str] = []
    if "\\" in text or text.lstrip().startswith("$"):
        text = _from_latex(text)
    if text.lstrip().startswith("="):
        text = _from_spreadsheet(text.lstrip()[1:], notes)
    text = re.sub(r"([∑Σ∏])(_?)", lambda found: f" {'prod' if found[1] == '∏' else 'sum'}{found[2] or '_i '}", text)
    text = _SYMBOL.sub(lambda found: _SYMBOLS[found[0]], text)
    text = re.sub(  # One interval for all the variables, as in "x^2 on [-5, 5]".
        r"(?m) (?:on|over)(?: the interval)? \[([^\[\],\n]+),([^\[\],\n]+)\][ .]*$", r"; all ≥ \1; all ≤ \2", text
    )
    text = re.sub(r"\b(?:np|numpy|[Mm]ath|torch)\.(?=[A-Za-z])", "", text)
    text = re.sub(r"(?:\b\w++\s*+=\s*)?(?:@\(([\w\s,]*)\)|\blambda\s([\w\s,]*):)", _as_a_head, text)
    text = re.sub(r"(?<!sum)(?<!prod)_\{\s*(\w+)\s*\}", r"_\1 ", text)
    text = re.sub(
        r"(?<![A-Za-z]x)(?<=x)(_\{?|\[)[jk](?![A-Za-z0-9])", r"\1i", text
    )  # Any usual index is called i from here on.
    return Plain(re.sub(r"[^\S\n]+", " ", text).strip(), tuple(notes))


def _as_a_head(function: re.Match[str]) -> str:
    return f"f({function[1] or function[2] or ''}) ="


def _from_latex(text: str) -> str:
    """Converts LaTeX to the plain form. If some lines end with two backslashes, all other line breaks are ignored."""
    if "\\\\" in text:
        text = re.sub(r"\\\\(?:\[\d+\w\w\])?", "\n", text.replace("\n", " "))
    text = re.sub(r"\\(min|max)(?:\\limits)?\s*_\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\w)", r" \1 ", text)
    text = _LAYOUT.sub(" ", text).replace("\\{", "{").replace("\\}", "}")
    while commands := list(_COMMAND.finditer(text)):
        found = commands[-1]  # The last one has no command left in its arguments.
        name, root, rest = found[1], found[2], text[found.end() :]
        count, pattern = _WITH_ARGUMENTS.get(name, (0, ""))
        arguments = []
        for _ in range(count):
            argument, rest = _latex_argument(name, rest.lstrip())
            arguments.append(argument)
        if root:
            pattern = " cbrt({0})" if root.strip() == "3" else f"(({{0}})^(1/({_braces_doubled(root)})))"
        text = text[: found.start()] + (pattern.format(*arguments) if count else _COMMANDS.get(name, f" {name}")) + rest
    return re.sub(r"_\s+", "_", text)


def _braces_doubled(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


def _latex_argument(command: str, text: str) -> tuple[str, str]:
    """Returns the argument at the start of the text, and the rest."""
    if text.startswith("{"):
        depth = 0
        for place, character in enumerate(text):
            depth += (character == "{") - (character == "}")
            if not depth:
                return text[1:place], text[place + 1 :]
    elif piece := _ONE_PIECE.match(text):
        return piece[0], text[piece.end() :]
    raise InputError(f"\\{command} lacks an argument, or a closing brace")


def _from_spreadsheet(text: str, notes: list[str]) -> str:
    """Converts a spreadsheet formula. If semicolons separate the arguments, a comma is a decimal mark."""
    if re.search(r"\([^()]*;|;[^()]*\)", text):
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text).replace(";", ",")
    text = re.sub(r"(?i)\bPI\(\s*\)", "pi", text.replace("$", ""))
    if re.search(r"(?i)\bLOG\(", text):
        text = re.sub(r"(?i)\bLOG\(", "log10(", text)
        notes.append("LOG has the base 10 unless another is given, as in a spreadsheet. LN is the natural logarithm.")
    if re.search(r"(?:^|[-+*/(,^])\s*-\s*(?:[\w.]+|\([^()]*\))\s*\^", text):
        notes.append("A minus sign before a power was read as −(x²). A spreadsheet would take it as (−x)².")
    return text
