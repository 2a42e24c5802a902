if ready
    start()
done = True
