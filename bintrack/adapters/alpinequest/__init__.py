"""The AlpineQuest and OfflineMaps formats."""
