"""Git as a store of files: reading at a commit, and committing all or nothing."""
