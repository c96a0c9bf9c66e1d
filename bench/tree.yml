# syntax=localhost/tinsmith
name: tree
description: A large tree
version: 1
sources:
  tree: { context: {}, path: tree }
artifacts:
  data_dirs:
    tree:
  # As nFPM does neither.
  disable_strip: true
  disable_auto_requires: true
