"""The colours of the series in a plot. The window and the console's figures share them."""

SERIES = (
    "#3d9be9", "#f0a81c", "#1fb98d", "#e07fb4", "#9d8cf0", "#e8663a", "#b5b53c", "#56c8e0", "#c05fb0", "#cc6677",
    "#7fae6a", "#b98a45",
)  # fmt: skip
