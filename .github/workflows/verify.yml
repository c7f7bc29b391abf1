name: verify
on: [push, pull_request]
permissions:
  contents: read
jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - run: deno task verify --strict
      - name: Show the summary
        if: ${{ !cancelled() && hashFiles('out/verify/summary.md') != '' }}
        run: cat out/verify/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: verification-report
          path: |
            out/verify
            !out/verify/cache
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          check-latest: true
      - run: deno install --frozen
      - run: deno task check
      - run: deno task test:full
      - run: deno task test:gate
      - run: deno task test:install
