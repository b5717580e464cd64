# On a tag such as v1.2.3, builds the release files for each system and attaches them to a release.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  web:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - name: The tag must name the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm run release -- site page npm quarto
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist
      - uses: actions/upload-artifact@v4
        with:
          name: release-web
          path: release

  native:
    needs: web
    strategy:
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    env:
      # Every wheel holds the same element.
      PROXLAB_DIST: dist
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist
      - run: npm run release -- wheel program
      - name: Try the wheel
        run: |
          python -m pip install release/*.whl
          python -c "import proxlab; assert proxlab.show('minimize (x - 1)^2').trace.status == 'converged'"
      - uses: actions/upload-artifact@v4
        with:
          name: release-${{ matrix.system }}
          path: release

  publish:
    needs: native
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v5
        with:
          pattern: release-*
          merge-multiple: true
          path: release
      - name: Take the newest section of the changelog
        run: awk '/^## / { sections++; next } sections == 1' CHANGELOG.md > notes.md
      - run: gh release create "$GITHUB_REF_NAME" release/* --verify-tag --notes-file notes.md
        env:
          GH_TOKEN: ${{ github.token }}
