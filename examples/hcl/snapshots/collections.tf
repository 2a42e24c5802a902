ports = [for p in var.ports : p.number if !p.closed]
names = { for k, v in all[*].tags : k => v... }
plain = {
  a = provider::cloud::zone(1, rest...)
  "b" : (-1.5e3)
}
