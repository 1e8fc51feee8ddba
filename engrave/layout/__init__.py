"""Score to sheets of ink. `pages.paginate` is the way in."""
