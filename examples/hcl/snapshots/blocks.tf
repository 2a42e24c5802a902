# Labels are names or strings.
resource "disk" main {
  size = var.large ? 2 * 512 : 64 /* GiB */
  limits { count = 1 }
}
