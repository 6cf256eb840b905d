"""The real `tariffbook serve`, on a free port of loopback."""

import re
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def serving(catalog_path):
    """Gives the server's address. It is listening by the time it prints that."""
    words = ["-m", "tariffbook", "serve", "--port", "0", "--catalog", str(catalog_path)]
    with subprocess.Popen([sys.executable, *words], stderr=subprocess.PIPE, text=True) as server:
        try:
            said = server.stderr.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+", said)
            assert address, said + server.stderr.read()
            yield address[0]
        finally:
            server.terminate()
