using Playground.Tables;

namespace Playground.Queries;

/// <summary>A view's settings, which can be run against a table of any row class.</summary>
internal interface IQuestion
{
    bool InMemory => false;

    /// <exception cref="SettingException">A setting is invalid.</exception>
    Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new();
}
