version: 1
@PLUGINS@
constraints:
  - @COMPONENT@
    with: {room: 10}
# Without `steps`, the default search for the job runs.
