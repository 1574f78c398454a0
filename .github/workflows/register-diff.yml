name: Register diff

on:
  pull_request:
    paths: ["devices/**"]

permissions:
  contents: read

jobs:
  register-diff:
    runs-on: ubuntu-latest
    steps:
      # HEAD is the pull request merged into its target, so its first parent is the target.
      - uses: actions/checkout@v5
        with:
          fetch-depth: 2
          persist-credentials: false
      - run: rustup update stable && rustup default stable
      # To block a merge, add `--fail-on behaviour` or `--fail-on breaking`. The summary is still written.
      - name: Put the changes in the job summary
        run: cargo xtask diff --base 'HEAD^1' --format markdown >> "$GITHUB_STEP_SUMMARY"
