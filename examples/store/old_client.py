"""A client of the old protocol, which knows of no proxy: old_client.py PORT < REQUESTS"""

import sys

from lines import Connection

if __name__ == "__main__":
    server = Connection(int(sys.argv[1]))
    for line in sys.stdin:
        print(server.ask(line.rstrip("\n")), flush=True)
