#!/usr/bin/env lua
local limit <const>, seen = 3, {}
for i = 1, limit, 2 do seen[i] = true end
for key, value in pairs(seen) do
  if not value then break elseif key > 1 then goto done else print(key) end
end
::done::
while false do end
repeat local n = 1 until n
