from tests.grader.tools.conftest import cli  # noqa: F401
