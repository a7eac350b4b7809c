using System.Globalization;

namespace Playground.Queries;

/// <summary>A setting is invalid. The page shows the message beside the control named by <see cref="Field"/>.</summary>
internal sealed class SettingException(string field, string message) : Exception(message)
{
    public string Field { get; } = field;

    public static void ThrowIf(bool isInvalid, string field, string message)
    {
        if (isInvalid)
        {
            throw new SettingException(field, message);
        }
    }

    public static void ThrowIfOutside(double value, double low, double high, string field) =>
        ThrowIf(!(value >= low && value <= high), field, string.Create(CultureInfo.InvariantCulture, $"Enter a number from {low:#,0} to {high:#,0}."));
}
