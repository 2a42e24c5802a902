sizes = [1, 2
name = "box"
