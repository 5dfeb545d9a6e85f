from pathlib import Path

STYLES = Path(__file__).parents[3] / "kitline" / "_board" / "static" / "css"


def test_safari_gets_its_own_name_for_every_user_select():
    text = "".join(path.read_text("utf-8") for path in STYLES.glob("*.css"))
    assert text.count(" user-select:") == text.count(" -webkit-user-select:") > 0
