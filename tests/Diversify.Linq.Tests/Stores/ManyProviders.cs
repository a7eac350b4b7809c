using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Diversify.Linq.Tests;

public static class ManyProviders
{
    /// <summary>The suite as a whole uses more kinds of options than any one application would, which EF takes for a mistake.</summary>
    public static TBuilder AmongMany<TBuilder>(this TBuilder options)
        where TBuilder : DbContextOptionsBuilder =>
        (TBuilder)options.ConfigureWarnings(warnings => warnings.Log(CoreEventId.ManyServiceProvidersCreatedWarning));
}
