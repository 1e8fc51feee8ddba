def pytest_addoption(parser):
    parser.addoption(
        "--update-golden",
        action="store_true",
        help="rewrite the images in golden/ that differ from what is drawn now",
    )
