import shlex
from pathlib import Path

LAMP = "task,time [s]\nbase,14\nsocket,31\nstem,22\nshade,27\ntest,18\nbox,25\n"
SAID = "the tasks were freely reordered"


def test_a_table_without_precedence_is_led_to_row_order(cli):
    """137 s fit three stations of 48 s. In row order they are 45, 22, 45 and 25 s."""
    Path("lamp.csv").write_text(LAMP)
    free = cli("plan", "lamp.csv", "--cycle-time", "48").output
    assert "How many workers? 3 workers" in free and SAID in free
    (command,) = (line for line in free.splitlines() if line.startswith("    kitline plan"))
    kept = cli(*shlex.split(command)[1:]).output
    assert "How many workers? 4 workers" in kept and SAID not in kept


def test_a_given_plan_was_not_reordered(cli):
    Path("line.csv").write_text("task,time,station\na,5,1\nb,5,2\n")
    result = cli("check", "line.csv", "--cycle-time", "5")
    assert result.exit_code == 0 and SAID not in result.output
