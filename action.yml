name: Set up motly
description: Puts motly on the PATH, from a verified release binary or else from a cached build.

inputs:
  version:
    description: A tag, a branch or a full commit hash. The default is the one that follows the action's `@`.
    required: false
  repository:
    description: The URL of motly's repository. The default is the action's own.
    required: false

runs:
  using: composite
  steps:
    - id: release
      shell: bash
      env:
        REPOSITORY: ${{ inputs.repository || format('{0}/{1}', github.server_url, github.action_repository) }}
        VERSION: ${{ inputs.version || github.action_ref }}
      run: |
        commit=$(sh "$GITHUB_ACTION_PATH/packaging/install.sh" --no-build "$REPOSITORY" "$VERSION" "$RUNNER_TEMP/motly")
        printf 'commit=%s\nrepository=%s\n' "$commit" "$REPOSITORY" >> "$GITHUB_OUTPUT"
        echo "$RUNNER_TEMP/motly" >> "$GITHUB_PATH"
    - if: steps.release.outputs.commit
      uses: actions/cache@v6
      with:
        path: ${{ runner.temp }}/motly-builds
        key: motly-${{ runner.os }}-${{ runner.arch }}-${{ steps.release.outputs.commit }}
    - if: steps.release.outputs.commit
      shell: bash
      env:
        REPOSITORY: ${{ steps.release.outputs.repository }}
        VERSION: ${{ steps.release.outputs.commit }}
      run: |
        export MOTLY_BUILDS="$RUNNER_TEMP/motly-builds"
        sh "$GITHUB_ACTION_PATH/packaging/install.sh" "$REPOSITORY" "$VERSION" "$RUNNER_TEMP/motly"
