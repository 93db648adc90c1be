"""The compiled searches. Only `cache` and `cache_folder` may be imported before the kernels are compiled."""
