"""The jobs of the product, one module each, joining the packages below."""
