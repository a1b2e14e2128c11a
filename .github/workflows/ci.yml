name: Tests and wheels

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  # The newest cibuildwheel knows every CPython that requires-python allows, so no list is kept here.
  pythons:
    runs-on: ubuntu-latest
    outputs:
      versions: ${{ steps.list.outputs.versions }}
    steps:
      - uses: actions/checkout@v5
      - id: list
        run: |
          versions=$(pipx run cibuildwheel --platform linux --print-build-identifiers |
            sed -E 's/^cp3([0-9]+)-.*/3.\1/' | sort -u | jq -R . | jq -cs .)
          echo "versions=$versions" >> "$GITHUB_OUTPUT"

  tests:
    needs: pythons
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
        python: ${{ fromJSON(needs.pythons.outputs.versions) }}
        variant: [default]
        include:
          - { os: windows-latest, python: "3.11", variant: clang-cl }
          - { os: ubuntu-latest, python: "3.11", variant: plain-c }
    runs-on: ${{ matrix.os }}
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          allow-prereleases: true
      - if: matrix.variant == 'clang-cl'
        run: echo "CC=clang-cl" >> "$GITHUB_ENV"
      - if: matrix.variant == 'plain-c'
        run: echo "GGDFAST_BUILD_PLAIN_C=1" >> "$GITHUB_ENV"
      - run: python -m pip install -e ".[test]"
      - run: python -m pytest -q -n auto

  # The linters, SciPy's own tests, those with PyTorch and JAX, and a wheel made from the sdist.
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: .ci/run
        env:
          PIP_EXTRA_INDEX_URL: https://download.pytorch.org/whl/cpu  # PyPI's torch brings CUDA

  # Each wheel runs the self-check and the pinned digests; see pyproject.toml.
  wheels:
    needs: pythons
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-15-intel, macos-latest, windows-latest]
        python: ${{ fromJSON(needs.pythons.outputs.versions) }}
    runs-on: ${{ matrix.os }}
    env:
      VERSION: ${{ matrix.python }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
      - run: python -m pip install cibuildwheel
      - run: CIBW_BUILD="cp${VERSION/./}-*" python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}-${{ matrix.python }}
          path: wheelhouse/*.whl

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v4
        with:
          name: sdist
          path: dist/*.tar.gz
