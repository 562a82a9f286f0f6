"""`pso list`: everything that can be named on the console."""

from psocore.cli import flags
from psocore.cli.terminal import print_fields, print_json
from psocore.core.parameters import Choice
from psocore.core.settings import PRESETS, Settings
from psocore.experiments.definition import experiment_titles
from psocore.problems.functions.problem import named_functions
from psocore.problems.samples.catalogue import samples

_CHOICES = {
    "methods": "method",
    "rules": "rule",
    "topologies": "topology",
    "walls": "wall",
    "de_variants": "variant",
    "soma_strategies": "strategy",
}


def main(words: list[str]) -> int:
    parser = flags.Parser("list", "List everything that can be named on the console.")
    parser.add_json()
    as_json = parser.read(words).json
    lists = {"functions": {name: function.help for name, function in named_functions().items()}}
    for kind in ("tsp", "cluster"):
        lists[f"{kind}_samples"] = {name: path.name for name, path in samples(kind).items()}
    for title, setting in _CHOICES.items():
        choice = Settings.parameter(setting).kind
        assert isinstance(choice, Choice)
        lists[title] = {name: choice.explain(name) for name in choice.options}
    lists["presets"] = {name: preset.help for name, preset in PRESETS.items()}
    lists["experiments"] = experiment_titles()
    if as_json:
        print_json(lists)
        return 0
    for title, entries in lists.items():
        print(f"{title.replace('_', ' ').upper()}")
        print_fields([(f"  {name}", text) for name, text in entries.items()])
        print()
    return 0
