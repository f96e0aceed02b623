# Builds the stand-alone program on each system, installs it as a user would, and opens its window.
name: Bundle

on:
  push:
    branches: [main]
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle needs the glibc of its builder, so that is the oldest that Qt allows.
        os: [ubuntu-22.04, windows-2022, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - name: Install the Linux tools
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends \
            binutils xvfb xdotool openbox imagemagick poppler-utils libglib2.0-bin
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress

      - name: Build
        run: python packaging/run.py bundle

      - name: Try it on Linux
        if: runner.os == 'Linux'
        run: sudo .venv/bin/python packaging/prove.py archive dist/*.tar.gz
      - name: Try it on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: packaging/windows/prove.ps1 (Get-Item dist/*-setup.exe)
      - name: Try it on macOS
        if: runner.os == 'macOS'
        run: bash packaging/macos/prove.sh dist/*.dmg

      - uses: actions/upload-artifact@v4
        with:
          name: ccplan-${{ matrix.os }}
          path: dist/ccplan-*
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: always() && runner.os == 'Linux'
        with:
          name: screenshots
          path: build/proof
