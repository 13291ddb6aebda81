"""`submit daemon`."""

from typing import Annotated

import typer

from submit.cli.options import AsOf, Config, Jobs, MessageName, NoRules, Reason, Waive

app = typer.Typer()


@app.command()
def daemon(
    once: Annotated[bool, typer.Option("--once", help="Do one whole round, whatever the schedule says.")] = False,
    config: Config = None,
    message: MessageName = None,
    waive: Waive = None,
    reason: Reason = None,
    no_rules: NoRules = False,
    as_of: AsOf = None,
    jobs: Jobs = None,
) -> None:
    """Take files from the inbox, send on schedule and collect replies."""
    from submit.client.checks import CheckOptions
    from submit.client.facade import Client
    from submit.daemon import service
    from submit.daemon.logs import log, logging_to_stderr
    from submit.daemon.memory import share_one_heap
    from submit.daemon.outages import alarming_on_failure, watching_for_outages
    from submit.daemon.shift import Shift
    from submit.support.clock import clock_at, clock_from

    clock = clock_at(as_of) if once else clock_from(as_of)
    other_clock = clock if as_of else None
    options = CheckOptions(message=message, waive=waive, rules=not no_rules)
    share_one_heap()
    with (
        logging_to_stderr(),
        alarming_on_failure(config, clock),
        Client(config, clock=other_clock, jobs=jobs, on_wait=lambda why: log.info("waiting", why=why)) as client,
    ):
        client.check_terms(reason, **options)
        shift = Shift(client, options, reason, clock_is_stopped=once and as_of is not None)
        with service.stopping_on_signals(shift.stopping), watching_for_outages(shift, once=once):
            if not once:
                return service.run(shift)
            status = service.run_once(shift)
    raise typer.Exit(status)
