# Publishes the book. In the repository's settings, set Pages > Source to GitHub Actions.
# A public repository shows the assignments' solutions: docs/publishing.md has another way.
name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
      - name: Install TeX
        run: >-
          sudo apt-get update && sudo apt-get install -y --no-install-recommends
          latexmk texlive-xetex texlive-latex-extra texlive-fonts-recommended
          fonts-texgyre fonts-texgyre-math fonts-freefont-otf fonts-dejavu
      - run: python3 make.py pdf
      - run: python3 make.py book
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
