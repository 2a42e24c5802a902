greeting = "Hello, ${name}%{ if loud ~}!%{ else }.%{ endif }"
script = <<-END
  %{ for host in hosts }
  ping ${host} $${literal}
  %{ endfor }
  END
