if (ready {
  start(1, , 2);
}
done = true;
