"""Add a statement's WITH options to its command's --help."""

from typing import Any

from typer.core import TyperCommand


class OptionListingCommand(TyperCommand):
    """Looks the options up only when help is asked for, since that loads the library."""

    _arguments: tuple[str, ...] = ()

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        self._arguments = tuple(argument.lower() for argument in args)
        return super().parse_args(ctx, args)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from ..kb.registry import FORMALISMS
        from ..queries.language.vocabulary import option_sets

        named = [kind for kind in FORMALISMS if kind in self._arguments]
        if self.name == "induce" and not named:
            with formatter.section("Kinds (gramkb induce KIND --help lists a kind's options)"):
                formatter.write_dl([(kind, f.summary) for kind, f in FORMALISMS.items()])
            return
        for subject, options in option_sets(self.name or "").items():
            if options.specs() and (self.name != "induce" or subject in named):
                with formatter.section(f"Options for {subject}, with --set NAME=VALUE"):
                    formatter.write_dl(
                        [(name, spec.description) for name, spec in options.specs().items()]
                    )
