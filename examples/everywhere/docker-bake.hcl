target "default" {
  matrix     = { package = ["bookworm/deb", "portable/rpm", "portable/apk", "portable/pacman", "portable/eopkg"] }
  name       = basename(package)
  dockerfile = "recipe.yml"
  target     = package
  output     = ["out/${basename(package)}"]
}
