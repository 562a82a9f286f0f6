"""`pso list`: everything that can be named on the console."""

from psocore.cli import flags
from psocore.cli.terminal import print_fields, print_json
from psocore.core.choosing import PRESETS
from psocore.core.kinds import KINDS
from psocore.core.parameters import Choice
from psocore.core.settings import all_settings
from psocore.experiments.definition import experiment_titles
from psocore.plugins import examples, summary_of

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
    lists = {
        kind.list_key: {
            name: sample.path.name if sample.path else sample.help for name, sample in kind.samples().items()
        }
        for kind in KINDS.values()
    }
    for title, setting in _CHOICES.items():
        choice = all_settings()[setting].kind
        assert isinstance(choice, Choice)
        lists[title] = {name: choice.explain(name) for name in choice.options}
    lists["presets"] = {name: preset.help for name, preset in PRESETS.items()}
    lists["experiments"] = experiment_titles()
    lists["example_plugins"] = {name: summary_of(path) for name, path in examples().items()}
    if as_json:
        print_json(lists)
        return 0
    for title, entries in lists.items():
        print(f"{title.replace('_', ' ').upper()}")
        print_fields([(f"  {name}", text) for name, text in entries.items()])
        print()
    return 0
