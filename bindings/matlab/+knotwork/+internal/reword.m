function message = reword(message, request)
    % Puts a message of the C API, whose name[i][k] counts from 0, in the terms of this package.
    message = strrep(message, 'kw_curve_to_polynomial', 'knotwork.topoly');
    message = strrep(message, 'max_pieces', 'MaxPieces');
    message = strrep(message, 'max_iterations', 'MaxIterations');
    message = strrep(message, 'merge_distance', 'MergeDistance');
    [places, rest] = regexp(strrep(message, '].vector[', ']['), '[a-z_]+(\[\d+\])+', 'match', 'split');
    message = rest{1};
    for i = 1:numel(places)
        indices = 1 + str2double(regexp(places{i}, '\d+', 'match'));
        message = [message, place(strtok(places{i}, '['), indices, request), rest{i + 1}]; %#ok<AGROW>
    end
end

function text = place(name, indices, request)
    switch name
        case 'coefficients'
            text = sprintf('the coefficient of power %d in coordinate %d of piece %d', ...
                           indices(2) - 1, indices(3), indices(1));
        case 'numerator'
            text = subscripted(name, [size(request.numerator, 2) + 1 - indices(1), indices(2:end)], true);
        case 'denominator'
            text = subscripted(name, numel(request.denominator) + 1 - indices, false);
        case 'constraints'
            text = constraint(indices, request);
        case 'params'
            names = {'t', 'Knots'};
            text = subscripted(names{1 + strcmp(request.source, 'fit')}, indices, false);
        case {'points', 'queries'}
            text = subscripted(name, indices, true);
        case 'control_points'
            text = subscripted('coefs', indices, true);
        case 'weights'
            text = sprintf('the weight coefs(end, %d)', indices);
        otherwise
            text = subscripted(name, indices, false);
    end
end

function text = constraint(indices, request)
    % The gateway joins the four kinds in this order.
    for name = {'Corners', 'Tangents', 'Velocities', 'Accelerations'}
        count = size(request.(lower(name{1})), 2);
        if indices(1) <= count
            break
        end
        indices(1) = indices(1) - count;
    end
    if strcmp(name{1}, 'Corners')
        text = subscripted('Corners', indices, false);
    else
        text = subscripted([name{1} '{2}'], indices, true);
    end
end

function text = subscripted(name, indices, has_columns)
    if ~has_columns
        text = sprintf('%s(%d)', name, indices(1));
    elseif isscalar(indices)
        text = sprintf('%s(:, %d)', name, indices);
    else
        text = sprintf('%s(%d, %d)', name, indices(2), indices(1));
    end
end
