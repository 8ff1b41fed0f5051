namespace SimFarm.SimRunner;

/// <summary>The input was sound, but the work could not be finished. The message is finished text.</summary>
internal sealed class FailureException(string message, Exception? cause = null) : Exception(message, cause);
