"""A problem as an exercise sheet states it: the aim, the variables with their ranges, and the constraints.

`clauses` cuts the text into its parts, `names` finds the variables, `ranges` works out the box, and `statement` puts
it all together with the options.
"""
