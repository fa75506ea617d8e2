"""The `hxfit` command. Its modules import their work when a command runs, to keep start-up short."""

from hxcorr._cli.runner import new_app, run

app = new_app("Make charts for hxcorr: trace or import points, fit them and validate the fit.")


def main() -> None:
    run(app)
