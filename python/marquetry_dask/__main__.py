import argparse
import sys

from distributed import Client

from .bridge import Bridge


def main() -> None:
    parser = argparse.ArgumentParser("python -m marquetry_dask", description="Started by `marquetry … --cluster`.")
    parser.add_argument("address", help="of the scheduler")
    parser.add_argument("version", help="of Marquetry, which the workers must have too")
    arguments = parser.parse_args()
    if not arguments.address.strip():
        # Dask would start a cluster of its own.
        sys.exit("the scheduler's address is empty")
    try:
        client = Client(arguments.address)
    except (OSError, ValueError) as error:
        sys.exit(f"cannot reach a scheduler at {arguments.address}: {error}")
    with client:
        Bridge(client, arguments.version).serve(sys.stdin.buffer)


if __name__ == "__main__":
    main()
