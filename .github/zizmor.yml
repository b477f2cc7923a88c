rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's own actions go by tag. The examples name imigate by tag because a file cannot hold its own commit.
        "actions/*": ref-pin
        "OWNER/imigate": ref-pin
        "*": hash-pin
