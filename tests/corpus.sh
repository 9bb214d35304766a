#!/bin/sh
# The stored tables against a computation with more digits.
exec "$PYTHON" "${top_srcdir:?}/reference-data/corpus.py" verify
