import doctest


def test_the_examples_of_the_manual(data, monkeypatch):
    monkeypatch.chdir(data.parent)
    failed, attempted = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)
