namespace SimFarm.Scenarios;

/// <summary>A fault in what the user wrote. The message is finished text: it names the place and the cause.</summary>
internal class InputException : Exception
{
    public InputException(string message)
        : base(message)
    {
    }

    public InputException(string message, Exception cause)
        : base(message, cause)
    {
    }
}
