import pytest

from lrpbench.support.host import split_command


def test_a_command_is_split_by_the_rules_of_its_platform():
    assert split_command(r"""a\ b 'c d' "e f" #g""", windows=False) == ["a b", "c d", "e f", "#g"]
    words = split_command(r""""C:\Program Files\o'k.exe" \\share\x it's""", windows=True)
    assert words == [r"C:\Program Files\o'k.exe", r"\\share\x", "it's"]
    with pytest.raises(ValueError, match="No closing quotation"):
        split_command('"a', windows=True)
