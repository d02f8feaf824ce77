"""Writes a C file that holds other files as a list of LutEmbedded."""

import argparse
from pathlib import Path

BYTES_PER_LINE = 32


def array(index: int, data: bytes) -> str:
    ended = data + b"\0"
    lines = [",".join(map(str, ended[at : at + BYTES_PER_LINE])) for at in range(0, len(ended), BYTES_PER_LINE)]
    return f"static const unsigned char file_{index}[] = {{\n" + ",\n".join(lines) + "};\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*")
    parser.add_argument("--symbol", required=True)
    parser.add_argument("--output", type=Path, required=True)
    arguments = parser.parse_args()

    text = '#include "base/embedded.h"\n'
    entries = ""
    for index, path in enumerate(arguments.files):
        text += array(index, path.read_bytes())
        entries += f'{{"{path.name.split(".")[0]}", (const char *)file_{index}, sizeof file_{index} - 1}},\n'
    text += f"const LutEmbedded {arguments.symbol}[] = {{\n{entries}{{NULL, NULL, 0}}}};\n"
    arguments.output.write_text(text, encoding="ascii")


if __name__ == "__main__":
    main()
