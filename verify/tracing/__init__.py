"""All that patches or looks inside a user's Python. It is loaded only for a plain `@claim`, never for a `@theorem`."""
