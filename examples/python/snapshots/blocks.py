@cached
async def fetch(url, /, *rest, retries: int = 3) -> bytes:
    try:
        async with session() as s, lock:
            return await s.get(url)
    except (Timeout, Refused) as error:  # Try again.
        raise Failed from error


class Empty(Base):
    pass
