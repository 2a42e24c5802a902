if ready print("go") end
count = count + 1
