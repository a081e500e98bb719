import { Duration } from "aws-cdk-lib";
import { Certificate } from "aws-cdk-lib/aws-certificatemanager";
import {
  AllowedMethods,
  CachePolicy,
  Distribution,
  FunctionUrlOriginAccessControl,
  OriginRequestPolicy,
  SecurityPolicyProtocol,
  ViewerProtocolPolicy,
} from "aws-cdk-lib/aws-cloudfront";
import { FunctionUrlOrigin } from "aws-cdk-lib/aws-cloudfront-origins";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import { FunctionUrlAuthType, type IFunction } from "aws-cdk-lib/aws-lambda";
import { Construct } from "constructs";
import type { AwsOptions } from "../analysis/schemas/cloud-config.ts";
import {
  BAIT_PATH,
  CONTROL_PATH,
  LIBRARIES_PATH,
  SAMPLES_PATH,
  SURVEY_WORKER_PATH,
  WORKER_PATH,
} from "../functions/collect/protocol.ts";
import { partitions, SITE_HEADER } from "../layers/aws/layout.ts";
import { acknowledge } from "./acknowledge.ts";
import { StepLambda } from "./step-lambda.ts";
import type { Storage } from "./storage.ts";

export const DEFAULT_CERTIFICATE =
  "A cloudfront.net name has CloudFront's own certificate, whose lowest TLS version cannot be set.";

/** CloudFront would otherwise answer with a stored error for ten seconds, and so defeat a retry. */
const UNCACHED_ERRORS = [404, 414, 500, 501, 502, 503, 504].map((httpStatus) => ({
  httpStatus,
  ttl: Duration.seconds(0),
}));

/**
 * These are the same for everyone, and most of a run's requests. Served by the collector, they would compete for
 * a new account's ten Lambdas, and a worker whose script was throttled would look like one that the PET forbids.
 */
const CONSTANT_PATHS = [
  SURVEY_WORKER_PATH,
  WORKER_PATH,
  LIBRARIES_PATH,
  BAIT_PATH,
  CONTROL_PATH,
  `${SAMPLES_PATH}*`,
];
const CONSTANT_FOR = Duration.minutes(5);

/** The collector, behind two distributions. `cloudfront.net` is a public suffix, so they are two sites. */
export class CollectorSites extends Construct {
  readonly origins: readonly [string, string];
  readonly collector: IFunction;
  /** The distributions' own names, at which a team's DNS must point its domains. */
  readonly targets: string[] = [];

  constructor(scope: Construct, id: string, { storage, options }: { storage: Storage; options: AwsOptions }) {
    super(scope, id);
    this.collector = this.#collector(storage, options).function;
    const url = this.collector.addFunctionUrl({
      authType: FunctionUrlAuthType.AWS_IAM,
    });
    const originAccessControl = new FunctionUrlOriginAccessControl(this, "Access");
    // A minimum overrides the collector's `no-store` in CloudFront only. Browsers still ask each time.
    const cachePolicy = new CachePolicy(this, "Constant", {
      minTtl: CONSTANT_FOR,
      defaultTtl: CONSTANT_FOR,
      maxTtl: CONSTANT_FOR,
    });

    const site = (number: 0 | 1): string => {
      const domain = options.domains?.[number];
      const origin = FunctionUrlOrigin.withOriginAccessControl(url, {
        originAccessControl,
        customHeaders: { [SITE_HEADER]: String(number) },
      });
      const common = {
        origin,
        compress: false,
        viewerProtocolPolicy: ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
      };
      const distribution = new Distribution(this, `Site${number}`, {
        comment: `maskmeter: site ${number}`,
        defaultBehavior: {
          ...common,
          // Headers are the measurement. Any caching or compression would make CloudFront rewrite some.
          cachePolicy: CachePolicy.CACHING_DISABLED,
          originRequestPolicy: OriginRequestPolicy.ALL_VIEWER_EXCEPT_HOST_HEADER,
          allowedMethods: AllowedMethods.ALLOW_ALL,
        },
        additionalBehaviors: Object.fromEntries(
          CONSTANT_PATHS.map((path) => [path, { ...common, cachePolicy }]),
        ),
        errorResponses: UNCACHED_ERRORS,
        ...(domain && {
          domainNames: [domain.name],
          certificate: Certificate.fromCertificateArn(this, `Certificate${number}`, domain.certificateArn),
          minimumProtocolVersion: SecurityPolicyProtocol.TLS_V1_2_2021,
        }),
      });
      acknowledge(distribution, {
        CFR1: "Anyone may look at their own fingerprint, from any country.",
        CFR2: "A firewall would judge the very headers that are measured. The collector checks a ticket and the size of the body.",
        CFR3: "Access logs would store visitors' IP addresses, which the page promises never to do.",
        ...(!domain && { CFR4: DEFAULT_CERTIFICATE }),
      });
      if (domain) this.targets.push(distribution.distributionDomainName);
      return `https://${domain?.name ?? distribution.distributionDomainName}`;
    };
    this.origins = [site(0), site(1)];
  }

  #collector(storage: Storage, { retentionDays }: AwsOptions): StepLambda {
    const { runs, contributions } = storage;
    const collector = new StepLambda(this, "Collect", {
      step: "collect",
      variables: {
        RUN_TABLE: runs.tableName,
        ...(contributions && { CONTRIBUTIONS_TABLE: contributions.tableName }),
      },
      memorySize: 512,
      timeout: Duration.seconds(25),
      retentionDays,
    });
    storage.allowItems(collector.role, ["GetItem"], partitions.grants("*"));
    storage.allowItems(collector.role, ["PutItem"], partitions.observations("*"));
    if (contributions) {
      // The one function that the public reaches cannot read what others contributed.
      collector.role.addToPolicy(
        new PolicyStatement({
          actions: ["dynamodb:PutItem", "dynamodb:UpdateItem", "dynamodb:DeleteItem"],
          resources: [contributions.tableArn],
        }),
      );
    }
    return collector;
  }
}
