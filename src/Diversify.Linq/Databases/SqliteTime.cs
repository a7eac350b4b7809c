using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Diversify.Linq.Databases;

/// <summary>Reads the text in which SQLite holds a date or time. Its own functions keep only milliseconds.</summary>
internal sealed class SqliteTime(Sql sql)
{
    private ISqlExpressionFactory Make => sql.Factory;

    // 2024-05-01 13:45:10.1234567+02:00, or a part of that.
    public SqlExpression Microseconds(SqlExpression time, Type type)
    {
        if (type == typeof(TimeOnly))
        {
            return Clock(time);
        }

        if (type == typeof(TimeSpan))
        {
            return Duration(time);
        }

        var toTheSecond = Substring(time, 1, 19);
        var zoned = type == typeof(DateTimeOffset) ? Make.Add(toTheSecond, Substring(time, -6)) : toTheSecond;
        var seconds = sql.Cast<long>(sql.Call<string>("strftime", sql.Constant("%s"), zoned));

        // The leading zero makes a bare offset, or nothing at all, read as no fraction.
        return Make.Add(
            Times(seconds, TimeSpan.MicrosecondsPerSecond), Seconds(Make.Add(sql.Constant("0"), Substring(time, 20))));
    }

    // [-][days.]hh:mm:ss[.fraction] in a column, and [-][days:]h:mm:ss[.fraction] in JSON.
    private SqlExpression Duration(SqlExpression text)
    {
        var size = sql.Call<string>("ltrim", text, sql.Constant("-"));
        var (colon, dot) = (Find(size, ":"), Find(size, "."));
        var daysEnd = sql.If(
            Make.Like(size, sql.Constant("%:%:%:%")),
            colon,
            sql.If(Make.LessThan(dot, colon), dot, sql.Constant(0)));
        var days = sql.Cast<long>(sql.Call<string>("substr", size, sql.Constant(1), daysEnd));
        var clock = Clock(sql.Call<string>("substr", size, Make.Add(daysEnd, sql.Constant(1))));
        var sign = sql.If(Make.Equal(Substring(text, 1, 1), sql.Constant("-")), sql.Constant(-1L), sql.Constant(1L));
        return Make.Multiply(sign, Make.Add(Times(days, TimeSpan.MicrosecondsPerDay), clock));
    }

    // A cast reads the number that a text starts with.
    private SqlExpression Clock(SqlExpression text)
    {
        var afterHours = sql.Call<string>("substr", text, Make.Add(Find(text, ":"), sql.Constant(1)));
        return Make.Add(
            Make.Add(
                Times(sql.Cast<long>(text), TimeSpan.MicrosecondsPerHour),
                Times(sql.Cast<long>(afterHours), TimeSpan.MicrosecondsPerMinute)),
            Seconds(Substring(afterHours, 4)));
    }

    private SqlExpression Seconds(SqlExpression text)
    {
        var ticks = sql.Call<double>(
            "round", Make.Multiply(sql.Cast<double>(text), sql.Constant((double)TimeSpan.TicksPerSecond)));
        return Make.Divide(sql.Cast<long>(ticks), sql.Constant(TimeSpan.TicksPerMicrosecond));
    }

    private SqlExpression Times(SqlExpression count, long unit) => Make.Multiply(count, sql.Constant(unit));

    private SqlExpression Find(SqlExpression text, string part) => sql.Call<int>("instr", text, sql.Constant(part));

    private SqlExpression Substring(SqlExpression text, params int[] range) =>
        sql.Call<string>("substr", [text, .. range.Select(number => sql.Constant(number))]);
}
