import sys
from pathlib import Path

# The support table is checked against the golden scores too.
sys.path.append(str(Path(__file__).with_name("golden")))


def pytest_addoption(parser):
    parser.addoption(
        "--update-golden",
        action="store_true",
        help="rewrite the images in golden/ that differ from what is drawn now",
    )
