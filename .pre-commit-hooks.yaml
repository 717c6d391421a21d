# Each hook takes a whole folder on every commit, since a change to data, a font or a golden can fail a
# scene that has not changed itself.
- id: rastrum-check
  name: rastrum check
  description: Compare scenes with their golden images
  entry: rastrum check
  args: [scenes, --golden, golden]
  language: python
  pass_filenames: false
  always_run: true
- id: rastrum-validate
  name: rastrum validate
  description: Report the errors in scenes
  entry: rastrum validate
  args: [scenes]
  language: python
  pass_filenames: false
  always_run: true
