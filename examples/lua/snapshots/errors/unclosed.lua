local sizes = { 1, 2
local name = "box
return 3x
