namespace SimFarm.Scenarios.Tests.Support;

internal static class Refusal
{
    /// <summary>Asserts a clean error that starts with its place and holds the cause.</summary>
    public static void Check(Func<object> read, string place, string cause)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.True(
            message.StartsWith(place + ":", StringComparison.Ordinal)
                && message.Contains(cause, StringComparison.Ordinal),
            $"Expected \"{place}: ...{cause}...\" but got \"{message}\"");
    }
}
