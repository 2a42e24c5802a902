size =
name = "box" count = 2
