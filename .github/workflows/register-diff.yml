name: Register diff

# No `paths` filter: a required check that does not start leaves a pull request pending for ever.
on:
  pull_request:
  merge_group:

permissions:
  contents: read

jobs:
  register-diff:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          submodules: recursive
          persist-credentials: false
      - run: rustup update stable && rustup default stable
      # To block a merge, add `--fail-on behaviour` or `--fail-on breaking`.
      # The summary is still written.
      - name: Put the changes in the job summary
        env:
          # HEAD is the pull request merged into its target, so its first parent is the target.
          BASE: ${{ github.event.merge_group.base_sha || 'HEAD^1' }}
        run: cargo xtask diff --base "$BASE" --format markdown >> "$GITHUB_STEP_SUMMARY"
