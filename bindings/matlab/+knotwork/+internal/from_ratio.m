function request = from_ratio(source, numerator, denominator, interval)
    % The request for f(t)/g(t) on an interval, from coefficients in falling powers.
    interval = knotwork.internal.as_vector('interval', interval, 2);
    request = struct('source', source, 'start', interval(1), 'stop', interval(2));
    request.numerator = fliplr(knotwork.internal.as_matrix('numerator', numerator));
    request.denominator = fliplr(knotwork.internal.as_vector('denominator', denominator));
end
