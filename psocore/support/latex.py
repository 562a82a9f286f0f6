"""Plain text, written so that LaTeX prints it as it is."""

import re

_EXPONENT = re.compile(r"(?<=[0-9])e([-+][0-9]{1,3})\b")
_LATEX = str.maketrans(
    {each: "\\" + each for each in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\^{}",
        "~": r"\~{}",
        "<": "$<$",
        ">": "$>$",
        "|": "$|$",
        "[": "{[}",
        "]": "{]}",
    }
    | {"−": "$-$", "·": r"$\cdot$", "×": r"$\times$", "π": r"$\pi$", "≥": r"$\geq$", "≤": r"$\leq$", "√": r"$\surd$"}
    | {each: f"$_{digit}$" for each, digit in zip("₀₁₂₃₄₅₆₇₈₉ᵢ", "0123456789i", strict=True)}
    | {each: f"$^{digit}$" for each, digit in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True)}
)


def in_latex(text: str) -> str:
    """Returns the text escaped for LaTeX. Adjacent formulas are joined, because $$ would begin a displayed formula."""
    text = _EXPONENT.sub(lambda found: rf"$\times 10^{{{int(found[1])}}}$", text.translate(_LATEX))
    return re.sub(r"(?<!\\)\$\$", "{}", text)
