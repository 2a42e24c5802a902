function shapes.box:grow(by, ...) return self end
local function twice(f) return function() f() f() end end
-- The second line calls what the first one gives.
box:grow "a" { }
(print)()
