disk {
  name = "box
  note = <<END
  no end
