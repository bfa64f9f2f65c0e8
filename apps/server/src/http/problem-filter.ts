import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Logger } from '#engine';
import { asGalleyError, sendProblem } from './problems.js';

/** Nest owns Fastify's error and not-found handlers, and hands what they catch to this. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly logger: Logger) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const thrown = error instanceof HttpException ? Object.assign(error, { statusCode: error.getStatus() }) : error;
    void sendProblem(host.switchToHttp().getResponse<FastifyReply>(), asGalleyError(thrown, this.logger));
  }
}
