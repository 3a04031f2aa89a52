#!/bin/sh
# Builds the adapter, and runs the proxy on it: proxy.sh PORT NEW_SERVER_PORT [FOLDER OF MACHINES]
set -eu
if [ $# -lt 2 ]; then
    echo "usage: $0 PORT NEW_SERVER_PORT [FOLDER]" >&2
    exit 2
fi
here=$(dirname "$0")
machines=${3:-$here}
generated=$(mktemp -d)
trap 'rm -r "$generated"' EXIT
trap 'exit 130' INT TERM

"${SEPGRK:-sepgrk}" adapt "$machines/old.dot" "$machines/new.dot" --exact \
    --send "$here/send.csv" --same "$here/same.csv" --may-add HELLO --may-answer PING/OK \
    -o "$generated/adapter.py" >&2
PYTHONPATH=$generated python3 -B "$here/proxy.py" "$1" "$2"
