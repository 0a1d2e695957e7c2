"""What every page shares: the router, the sidebar, controls, caching and export."""
