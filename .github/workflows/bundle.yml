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
  linux:
    runs-on: ubuntu-24.04
    container:
      # A Linux bundle needs the glibc of its builder, and the runner's own is too new for many clinics.
      image: python:3.11-bookworm
      options: --privileged # the trial makes namespaces, to run with no network
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - name: Install the tools
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends \
            binutils xvfb xdotool openbox imagemagick poppler-utils libglib2.0-bin
      - name: Build
        run: python packaging/run.py bundle
      - name: Try it
        run: .venv/bin/python packaging/prove.py archive dist/*.tar.gz
      - uses: actions/upload-artifact@v7
        with:
          name: ccplan-linux
          path: dist/ccplan-*
          if-no-files-found: error
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: screenshots
          path: build/proof

  windows-and-macos:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-2022, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - name: Build
        run: python packaging/run.py bundle
      - name: Try it on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: packaging/windows/prove.ps1 (Get-Item dist/*-setup.exe)
      - name: Try it on macOS
        if: runner.os == 'macOS'
        run: bash packaging/macos/prove.sh dist/*.dmg
      - uses: actions/upload-artifact@v7
        with:
          name: ccplan-${{ matrix.os }}
          path: dist/ccplan-*
          if-no-files-found: error
